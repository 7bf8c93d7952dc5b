// Tailwind classes that several components share, and the way to combine them.
import { type ClassValue, clsx } from 'clsx';
import { twMerge } from 'tailwind-merge';

/** Joins classes. Of two that set the same property, the later wins. */
export const cn = (...classes: ClassValue[]) => twMerge(clsx(classes));

export const appears =
  'data-[state=open]:animate-in data-[state=open]:fade-in-0 data-[state=closed]:animate-out data-[state=closed]:fade-out-0';
export const popup = cn(
  appears,
  'z-50 min-w-36 rounded-lg border bg-popover p-1 shadow-lg outline-none',
);
export const popupItem =
  'flex items-center justify-between gap-2 rounded-md px-2 py-1.5 outline-none select-none data-highlighted:bg-accent';
export const field =
  'h-9 w-full rounded-lg border border-input px-3 shadow-xs focus-visible:outline-2';
