import { readFile } from "node:fs/promises";
import regular from "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf";
import italic from "@expo-google-fonts/arimo/400Regular_Italic/Arimo_400Regular_Italic.ttf";
import bold from "@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf";
import boldItalic from "@expo-google-fonts/arimo/700Bold_Italic/Arimo_700Bold_Italic.ttf";
import symbols from "dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf";

const PATHS = { regular, bold, italic, boldItalic, symbols };
export type FontName = keyof typeof PATHS;

/** A file that the build put beside the bundle. */
export function asset(path: string): Promise<Buffer> {
  return readFile(new URL(path, import.meta.url));
}

/** The fonts come with the package, since a batch node may have none. */
export async function loadFonts(): Promise<Record<FontName, Buffer>> {
  const fonts = Object.entries(PATHS).map(async ([name, path]) => [name, await asset(path)] as const);
  return Object.fromEntries(await Promise.all(fonts)) as Record<FontName, Buffer>;
}
