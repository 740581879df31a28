export interface ExampleFile {
  name: string;
  content: string;
}
