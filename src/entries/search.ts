export { search } from '../finding/search-helper.js';
