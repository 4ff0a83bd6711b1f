// The parts of an Office Open XML file, which name each other through relationships (ECMA-376, part 2).
// Excel's names for them, such as `xl/workbook.xml`, are only a custom.
import { posix } from 'node:path';
import { unescape as unescapePath } from 'node:querystring';
import type { ZipMember } from '../../zip-file.js';
import { isUsualWorkbookPart } from '../recognise.js';
import { readXml } from '../sheet/read-xml.js';

export interface Relation {
  id: string;
  /** The last word of its type, which is the same in transitional and strict workbooks. */
  type: string;
  part: ZipMember | undefined;
}

/** Part names ignore letter case. Writers differ in whether they escape them as URLs, and in their slashes. */
function keyOf(name: string): string {
  const path = posix.join('/', name.replaceAll('\\', '/'));
  return (path.includes('%') ? unescapePath(path) : path).toLowerCase();
}

export class PackageParts {
  private readonly byName: Map<string, ZipMember>;

  constructor(private readonly members: ZipMember[]) {
    this.byName = new Map(members.map((member) => [keyOf(member.name), member]));
  }

  /** The part that a name stands for, seen from the part `from`. */
  find(name: string, from = ''): ZipMember | undefined {
    return this.byName.get(keyOf(/^[/\\]/.test(name) ? name : `${posix.dirname(from)}/${name}`));
  }

  /** Those of a part, or of the whole file without one. Undefined if their list is missing. */
  async relationsOf(from = ''): Promise<Relation[] | undefined> {
    const list = this.find(`_rels/${posix.basename(from)}.rels`, from);
    if (!list) return undefined;
    const relations: Relation[] = [];
    await readXml(list, {
      open: (name, { Id: id = '', Type: type = '', Target: target = '' }) => {
        if (name === 'Relationship')
          relations.push({ id, type: posix.basename(type), part: this.find(target, from) });
      },
    });
    return relations;
  }

  /** The workbook, or the text or slides of another kind of document. */
  async mainPart(): Promise<ZipMember | undefined> {
    const stated = (await this.relationsOf())?.find(({ type }) => type === 'officeDocument');
    return stated?.part ?? this.members.find(({ name }) => isUsualWorkbookPart(name));
  }
}
