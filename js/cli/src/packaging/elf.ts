// Adds a section to a Linux executable. `strip`, which distributions run on every program, keeps
// sections and drops other bytes. The layout is that of https://refspecs.linuxfoundation.org/elf/gabi4+/ch4.sheader.html.

/** 64-bit and little-endian, as every launcher is. */
const IDENT = Buffer.from('\x7fELF\x02\x01', 'latin1');
const FILE = { sectionsAt: 0x28, sectionCount: 0x3c, namesSection: 0x3e };
const SECTION = { name: 0, type: 4, offset: 24, size: 32, alignment: 48 };
const SECTION_BYTES = 64;
const PROGBITS = 1;

/** The parts of the new file. The content directly follows the old one, and is not loaded. */
export function withSection(program: Buffer, name: string, content: Buffer): Buffer[] {
  if (!program.subarray(0, IDENT.length).equals(IDENT)) throw new Error('the launcher is damaged');
  const [start, count] = [
    Number(program.readBigUInt64LE(FILE.sectionsAt)),
    program.readUInt16LE(FILE.sectionCount),
  ];
  const table = Buffer.alloc((count + 1) * SECTION_BYTES);
  program.copy(table, 0, start, start + count * SECTION_BYTES);
  const header = (index: number) => table.subarray(index * SECTION_BYTES);
  const place = (section: Buffer, offset: number, size: number) => {
    section.writeBigUInt64LE(BigInt(offset), SECTION.offset);
    section.writeBigUInt64LE(BigInt(size), SECTION.size);
  };

  const [added, namesHeader] = [header(count), header(program.readUInt16LE(FILE.namesSection))];
  const oldNames = program
    .subarray(Number(namesHeader.readBigUInt64LE(SECTION.offset)))
    .subarray(0, Number(namesHeader.readBigUInt64LE(SECTION.size)));
  const names = Buffer.concat([oldNames, Buffer.from(`${name}\0`)]);
  added.writeUInt32LE(oldNames.length, SECTION.name);
  added.writeUInt32LE(PROGBITS, SECTION.type);
  added.writeBigUInt64LE(1n, SECTION.alignment);
  place(added, program.length, content.length);
  place(namesHeader, program.length + content.length, names.length);

  const end = program.length + content.length + names.length;
  const padding = Buffer.alloc((8 - (end % 8)) % 8);
  const patched = Buffer.from(program);
  patched.writeBigUInt64LE(BigInt(end + padding.length), FILE.sectionsAt);
  patched.writeUInt16LE(count + 1, FILE.sectionCount);
  return [patched, content, names, padding, table];
}
