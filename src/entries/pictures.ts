export { Gallery } from '../pictures/gallery.js';
