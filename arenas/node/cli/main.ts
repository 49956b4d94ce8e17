#!/usr/bin/env node
import { runCommandLine } from './command-line.js';
import { flushOutput, guardStandardOutput, print } from './standard-output.js';

guardStandardOutput();
const streams = { stdin: () => process.stdin, print, stderr: process.stderr };
process.exitCode = await runCommandLine(process.argv.slice(2), streams);
await flushOutput();
// A plugin may have left a timer running.
process.exit();
