export function workerCommand(): void {}
