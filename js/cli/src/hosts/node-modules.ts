// Loads an app's ES modules on V8 under their addresses on the app's origin, as a browser would.
import path from 'node:path';
import vm from 'node:vm';
import type { Session } from '../addon.ts';
import { compileModule } from './code-cache.ts';
import { importThroughNode } from './node-import.ts';
import { resolveImport } from './protocol.ts';

type Attributes = { type?: string } | undefined;

export class ModuleLoader {
  readonly #session: Session;
  readonly #modules = new Map<string, Promise<vm.Module>>();
  /** Node cannot link two graphs that share a module at the same time. */
  #linking: Promise<unknown> = Promise.resolve();

  constructor(session: Session) {
    this.#session = session;
  }

  async import(specifier: string, base: string, attributes?: Attributes): Promise<vm.Module> {
    const module = await this.#find(specifier, base, attributes);
    const linked = this.#linking.then(async () => {
      if (module.status !== 'unlinked') return;
      await module.link((name, { identifier }, extra) =>
        this.#find(name, identifier, extra.attributes),
      );
    });
    this.#linking = linked.catch(() => {});
    await linked;
    await module.evaluate();
    return module;
  }

  #find(specifier: string, base: string, attributes: Attributes): Promise<vm.Module> {
    const url = resolveImport(specifier, base);
    let module = this.#modules.get(url ?? specifier);
    if (!module) {
      module = url ? this.#compile(url, attributes) : this.#fromNode(specifier);
      this.#modules.set(url ?? specifier, module);
    }
    return module;
  }

  async #compile(url: string, attributes: Attributes): Promise<vm.Module> {
    const source = this.#session.readModule(url);
    if (attributes?.type === 'json') return synthetic(url, { default: JSON.parse(source) });
    try {
      return compileModule(source, {
        identifier: url,
        initializeImportMeta: (meta) => Object.assign(meta, { url }),
        importModuleDynamically: (name: string, _: unknown, extra?: Attributes) =>
          this.import(name, url, extra),
      });
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      throw (await import('./syntax-error.ts')).withPosition(error, source, url);
    }
  }

  /** One of Node's own modules, or a package that the bundle left out. */
  async #fromNode(specifier: string): Promise<vm.Module> {
    const beside = path.join(this.#session.folder() ?? process.cwd(), 'app.js');
    return synthetic(specifier, await importThroughNode(specifier, beside));
  }
}

function synthetic(identifier: string, exports: Record<string, unknown>): vm.Module {
  return new vm.SyntheticModule(
    Object.keys(exports),
    function () {
      for (const [name, value] of Object.entries(exports)) this.setExport(name, value);
    },
    { identifier },
  );
}
