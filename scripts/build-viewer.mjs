export async function buildViewer() {}
