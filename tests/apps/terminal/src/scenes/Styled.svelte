<div class="box">in</div>
<p>
  <span class="blue">blue</span>
  <span class="bright">bright</span>
  <span class="indexed">indexed</span>
  <span class="exact">exact</span>
  <span class="dim">dim</span>
  <span class="medium"></span>
</p>

<style>
  .box {
    --room: 1cell 2cell;
    width: 40px;
    width: calc(2cell + 2ch);
    margin: 0 0 0 3px;
    margin: 0 0 0 1cell;
    padding: var(--room);
    border: 1px solid black;
    border: heavy cyan;
  }

  p {
    margin: 0;
  }

  .blue {
    color: blue;
  }

  p > :nth-child(2) {
    color: #123456;
  }

  p > span.bright {
    color: bright-red;
  }

  .indexed {
    color: ansi(208);
  }

  .exact {
    color: #e0a030;
  }

  .dim {
    opacity: 0.9;
    opacity: dim;
  }

  @media (display-mode: terminal) {
    .medium::after {
      content: 'terminal';
    }
  }

  @media (display-mode: screen) {
    .medium::after {
      content: 'screen';
    }
  }
</style>
