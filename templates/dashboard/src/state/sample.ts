// Invented figures, to replace with your own.

export type Tone = 'accent' | 'second' | 'good' | 'warn' | 'bad';

export interface Stat {
  label: string;
  value: string;
  change: string;
  tone: Tone;
  history: number[];
}

export const stats: Stat[] = [
  {
    label: 'Requests',
    value: '8.42M',
    change: '+12.4%',
    tone: 'accent',
    history: [3, 4, 3.6, 5, 4.6, 6, 5.7, 7.4],
  },
  {
    label: 'Latency',
    value: '84 ms',
    change: '−6.1%',
    tone: 'second',
    history: [7, 6.2, 6.6, 5, 5.4, 4.2, 4.5, 3.4],
  },
  {
    label: 'Uptime',
    value: '99.98%',
    change: '+0.02%',
    tone: 'good',
    history: [5, 5.4, 4.2, 5.8, 6, 5.7, 6.4, 6.6],
  },
  {
    label: 'Errors',
    value: '0.21%',
    change: '+0.04%',
    tone: 'warn',
    history: [3, 3.4, 2.8, 3.2, 5.8, 4, 4.4, 4.9],
  },
];

/** Thousands of requests. */
export interface Traffic {
  labels: string[];
  served: number[];
  cached: number[];
}

export const traffic = {
  Day: {
    labels: ['00', '03', '06', '09', '12', '15', '18', '21'],
    served: [22, 16, 28, 58, 74, 66, 71, 44],
    cached: [10, 8, 13, 30, 41, 37, 44, 25],
  },
  Week: {
    labels: ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'],
    served: [168, 246, 214, 318, 276, 342, 374],
    cached: [72, 118, 132, 126, 178, 164, 226],
  },
  Year: {
    labels: ['Jan', 'Mar', 'May', 'Jul', 'Sep', 'Nov'],
    served: [2900, 3800, 3600, 5400, 6300, 7600],
    cached: [900, 1500, 1900, 2600, 3700, 4300],
  },
} satisfies Record<string, Traffic>;

export interface Service {
  name: string;
  region: string;
  requests: number;
  latency: number;
}

export const services: Service[] = [
  { name: 'Gateway', region: 'Frankfurt', requests: 3120, latency: 42 },
  { name: 'Accounts', region: 'Virginia', requests: 1840, latency: 76 },
  { name: 'Search', region: 'Singapore', requests: 1260, latency: 238 },
  { name: 'Billing', region: 'Dublin', requests: 720, latency: 118 },
  { name: 'Media', region: 'Oregon', requests: 640, latency: 164 },
  { name: 'Mail', region: 'Sydney', requests: 410, latency: 93 },
  { name: 'Reports', region: 'Tokyo', requests: 280, latency: 312 },
  { name: 'Webhooks', region: 'Toronto', requests: 150, latency: 58 },
];

export interface Happening {
  kind: 'release' | 'alert' | 'scale' | 'backup';
  title: string;
  when: string;
}

export const activity: Happening[] = [
  { kind: 'release', title: 'Gateway 4.12 released', when: '4 minutes ago' },
  { kind: 'alert', title: 'Search is slow', when: '26 minutes ago' },
  { kind: 'scale', title: 'Media grew to 12 nodes', when: '1 hour ago' },
  { kind: 'backup', title: 'Billing backed up', when: '3 hours ago' },
  { kind: 'release', title: 'Accounts 2.8 released', when: '5 hours ago' },
  { kind: 'alert', title: 'Reports is slow', when: 'Yesterday' },
  { kind: 'scale', title: 'Mail shrank to 2 nodes', when: 'Yesterday' },
  { kind: 'backup', title: 'Accounts backed up', when: '2 days ago' },
];
