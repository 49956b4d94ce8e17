export function tournamentCommand(): void {}
