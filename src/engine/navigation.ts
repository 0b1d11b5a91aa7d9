import type { Browser } from './browser.js';
import { FileError, UserError } from './errors.js';
import { expandHome, nameOf, parentOf, resolvePath } from './paths.js';

const GONE = new Set(['ENOENT', 'ENOTDIR']);

async function visit(browser: Browser, folder: string, target?: string): Promise<void> {
  await browser.open(folder, target);
  browser.history.visit(folder);
}

async function stepThroughHistory(browser: Browser, step: 1 | -1): Promise<void> {
  const folder = browser.history.peek(step);
  if (folder === undefined) return;
  try {
    await browser.open(folder);
  } catch (error) {
    browser.history.forget(step);
    throw error;
  }
  browser.history.step(step);
}

export async function changeFolder(browser: Browser, path: string): Promise<void> {
  if (path === '<selection>') return browser.openSelection();
  if (browser.showsSelection && (path === '..' || path === '-'))
    return browser.open(browser.folder);
  if (path === '-' || path === '+') return stepThroughHistory(browser, path === '+' ? 1 : -1);
  if (path === '') return;
  await visit(browser, resolvePath(browser.folder, expandHome(path, browser.home)));
}

export async function goTo(browser: Browser, file: string | undefined): Promise<void> {
  if (file === '') return;
  const wanted = file ?? [...browser.selection].at(-1);
  if (wanted === undefined) throw new UserError('nothing is selected');
  const { listing, rows } = browser;
  const path = resolvePath(browser.folder, wanted);
  const id = listing.idOfName(wanted) ?? listing.idOfPath(path);
  // `.`, `..` and the matches of a glob like `../*` are listed under names that are not below.
  const listed =
    id ?? rows.find((each) => /^[./]/.test(listing.nameOf(each)) && listing.pathOf(each) === path);
  const row = listed === undefined ? -1 : rows.indexOf(listed);
  if (row >= 0) return browser.placeCursor().jumpTo(row);
  await browser.files.lstat(path);
  await visit(browser, parentOf(path), nameOf(path) || undefined);
}

/** Reads the folder again. If it is gone, goes to the nearest parent and throws to say so. */
export async function refresh(browser: Browser): Promise<void> {
  const lost = browser.folder;
  try {
    return await browser.reread();
  } catch (error) {
    if (!(error instanceof FileError && GONE.has(error.code))) throw error;
  }
  for (let folder = parentOf(lost); ; folder = parentOf(folder)) {
    try {
      await visit(browser, folder);
      break;
    } catch (error) {
      if (folder === '/') throw error;
    }
  }
  throw new UserError(`${lost} no longer exists`);
}
