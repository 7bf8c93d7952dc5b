onmessage = ({ data }) => postMessage(data.reduce((sum: number, each: number) => sum + each));
