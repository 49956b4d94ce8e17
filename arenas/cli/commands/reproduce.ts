export function reproduceCommand(): void {}
