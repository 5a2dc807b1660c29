export const CHECKSUM_PROGRAM = /^(?:md5|sha\d*)(?:sum)?$/;

/** The lines of a checksum file, as GNU's and BSD's tools write them. */
export function checksumLines(text: string): { digest: string; name: string }[] {
  return text.split(/\r?\n/).flatMap((line) => {
    const found =
      /^(?<digest>[\da-f]{32,128}) +\*?(?<name>.+)$/i.exec(line.trim()) ??
      /^\w+ \((?<name>.+)\) = (?<digest>[\da-f]{32,128})$/i.exec(line.trim());
    return found?.groups
      ? { digest: found.groups.digest.toLowerCase(), name: found.groups.name }
      : [];
  });
}
