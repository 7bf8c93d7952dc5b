<script>
  import * as jose from 'jose';

  async function exchange() {
    const signer = await jose.generateKeyPair('ES256');
    const reader = await jose.generateKeyPair('ECDH-ES+A128KW');
    const token = await new jose.SignJWT({ seats: 5 })
      .setProtectedHeader({ alg: 'ES256' })
      .sign(signer.privateKey);
    const sealed = await new jose.CompactEncrypt(new TextEncoder().encode(token))
      .setProtectedHeader({ alg: 'ECDH-ES+A128KW', enc: 'A128CBC-HS256' })
      .encrypt(reader.publicKey);
    const { plaintext } = await jose.compactDecrypt(sealed, reader.privateKey);
    const key = await jose.importSPKI(await jose.exportSPKI(signer.publicKey), 'ES256');
    const { payload } = await jose.jwtVerify(plaintext, key);
    const stranger = await jose.generateKeyPair('ES256');
    const refusal = await jose.jwtVerify(token, stranger.publicKey).catch(({ code }) => code);
    return `${payload.seats} ${refusal}`;
  }
</script>

{#await exchange() then outcome}<p>{outcome}</p>{/await}
