import { Argument, type Command } from "commander";
import { print } from "./terminal.ts";

export function addCompletion(program: Command): void {
  program
    .command("completion")
    .summary("print the script that completes commands in bash or zsh")
    .description("Prints the script that lets Tab complete commands, options, their values and files.")
    .usage("bash|zsh")
    .addArgument(new Argument("<shell>").choices(["bash", "zsh"]))
    .addHelpText(
      "after",
      `
In ~/.bashrc:                eval "$(meshferry completion bash)"
In ~/.zshrc, after compinit: eval "$(meshferry completion zsh)"`,
    )
    .action(async (shell: "bash" | "zsh") => {
      const [{ grammarOf }, scripts] = await Promise.all([import("./grammar.ts"), import("./completion-scripts.ts")]);
      print(scripts[shell](grammarOf(program)));
    });
}
