// Makes dist/ecs-run.vsix, the extension for VS Code: a zip with two lists of contents beside the extension's own files.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { strToU8, zipSync } from "fflate";

/** @type {(path: string) => Record<string, string>} */
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

const { version } = readJson("package.json");
const manifest = readJson("src/debugger/vscode/manifest.json");

const { outputFiles } = await build({
  entryPoints: ["src/debugger/vscode/extension.ts"],
  bundle: true,
  write: false,
  format: "cjs",
  platform: "node",
  target: "node16",
  external: ["vscode"],
  logLevel: "warning",
});

const contentTypes = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
`;

const packageManifest = `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description xml:space="preserve">${manifest.description}</Description>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
  </Assets>
</PackageManifest>
`;

mkdirSync("dist", { recursive: true });
writeFileSync(
  "dist/ecs-run.vsix",
  zipSync({
    "[Content_Types].xml": strToU8(contentTypes),
    "extension.vsixmanifest": strToU8(packageManifest),
    "extension/package.json": strToU8(JSON.stringify({ ...manifest, version }, null, 2)),
    "extension/extension.js": outputFiles[0].contents,
  }),
);
