export function checkCommand(): void {}
