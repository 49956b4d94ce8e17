export function initCommand(): void {}
