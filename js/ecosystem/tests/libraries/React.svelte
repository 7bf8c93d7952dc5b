<script>
  import { createElement as h, useState } from 'react';
  import { createRoot } from 'react-dom/client';

  function Form() {
    const [name, setName] = useState('');
    const [loud, setLoud] = useState(false);
    return h(
      'form',
      null,
      h('input', { id: 'name', value: name, onChange: (e) => setName(e.target.value.trim()) }),
      h('input', { id: 'loud', type: 'checkbox', checked: loud, onChange: () => setLoud(!loud) }),
      h(
        'output',
        { style: { display: 'block', width: name.length * 10 } },
        loud ? name.toUpperCase() : name,
      ),
    );
  }
</script>

<div {@attach (node) => createRoot(node).render(h(Form))}></div>
