// Loaded into a measured process, to record what it used as it ends.
process.on('exit', () => {
  const line = `${JSON.stringify(process.resourceUsage())}\n`;
  process.getBuiltinModule('node:fs').appendFileSync(process.env.USAGE_LOG, line);
});
