<script lang="ts">
  let count = $state(0);
</script>

<main>
  <section>
    <h1>Hello from RVST</h1>
    <p>This is <b>ordinary Svelte</b> and CSS in a native window.</p>
    <output aria-label="Count">{count}</output>
    <div class="actions">
      <button onclick={() => (count = 0)}>Reset</button>
      <button class="primary" onclick={() => count++}>Add one</button>
    </div>
    <p class="hint">Edit <code>src/App.svelte</code> to make it yours.</p>
  </section>
</main>

<style>
  main {
    display: grid;
    place-items: center;
    min-height: 100%;
    color-scheme: light dark;
    background: light-dark(#f3f4f8, #12141a);
    color: light-dark(#1b1f2a, #eceef4);
    font:
      16px/1.5 Inter,
      system-ui,
      sans-serif;
  }

  section {
    margin: 16px;
    padding: 40px 48px;
    border: 1px solid light-dark(#dfe2ea, #2c303b);
    border-radius: 16px;
    background: light-dark(white, #1b1e26);
    box-shadow: 0 12px 32px rgb(20 24 40 / 8%);
    text-align: center;
  }

  h1 {
    margin: 0;
    font-size: 28px;
    letter-spacing: -0.02em;
  }

  p {
    margin: 8px 0 0;
    color: light-dark(#4d5466, #aab0c0);
  }

  output {
    display: block;
    margin: 16px 0;
    font-size: 72px;
    font-weight: 700;
    font-variant-numeric: tabular-nums;
  }

  .actions {
    display: flex;
    justify-content: center;
    gap: 12px;
  }

  button {
    padding: 10px 20px;
    border: 1px solid light-dark(#c9cedb, #3d4352);
    border-radius: 10px;
    background: none;
    color: inherit;
    font: inherit;
    font-weight: 600;
    cursor: pointer;
  }

  button:hover {
    background: light-dark(#f3f4f8, #262a35);
  }

  .primary {
    border-color: transparent;
    background: #3b4fd8;
    color: white;
  }

  .primary:hover {
    background: #2f40b8;
  }

  .hint {
    margin-top: 28px;
    font-size: 14px;
  }
</style>
