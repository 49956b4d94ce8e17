export function tuneCommand(): void {}
