export function auditCommand(): void {}
