export interface ArchiveEntry {
  /** As the archive gives it, so it may be absolute or hold `..`. */
  name: string;
  kind: 'file' | 'folder' | 'link' | 'hard link' | 'special';
  /** What the archive claims that it unpacks to. */
  size: number;
  /** A zip keeps a link's target in its contents instead. */
  target?: string | undefined;
  isEncrypted?: boolean;
}
