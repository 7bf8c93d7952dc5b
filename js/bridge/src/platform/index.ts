// The web APIs that have nothing to do with the document.
import { lazyGlobal } from '../dom/webidl.ts';
import { installAbort } from './abort.ts';
import { installBlobs } from './blob.ts';
import { installClone } from './clone.ts';
import { installConsole } from './console.ts';
import { installCrypto } from './crypto.ts';
import { installDeterminism } from './determinism.ts';
import { installEncoding } from './encoding.ts';
import { installFetch } from './fetch/index.ts';
import { installIntl } from './intl/index.ts';
import { installLanguage } from './language.ts';
import { installMessaging } from './messaging.ts';
import { installNativeApi } from './native-api.ts';
import { createPerformance } from './performance.ts';
import { installStreams } from './streams.ts';
import { installUrl } from './url.ts';

export function installPlatform(): void {
  installLanguage();
  installDeterminism();
  installConsole();
  lazyGlobal('performance', createPerformance);
  installEncoding();
  installUrl();
  installAbort();
  installStreams();
  installBlobs();
  installClone();
  installCrypto();
  installMessaging();
  installFetch();
  installIntl();
  installNativeApi();
}
