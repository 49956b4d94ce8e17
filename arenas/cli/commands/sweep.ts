export function sweepCommand(): void {}
