export { tarEntries } from './tar.js';
export { zipEntries } from './zip.js';
