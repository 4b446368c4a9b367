package cli

import (
	"github.com/spf13/cobra"
)

// addCompletion adds cobra's own completion and help commands, and gives them examples like the others.
func (a *app) addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Short = "Explain a command"
			cmd.Example = "  tarpit help run"
			cmd.Run = nil
			cmd.RunE = a.explain
		case "completion":
			cmd.Short = "Print a completion script for bash, zsh, fish or PowerShell"
			cmd.Example = "  source <(tarpit completion bash)\n  tarpit completion fish > ~/.config/fish/completions/tarpit.fish"
			cmd.RunE = func(cmd *cobra.Command, _ []string) error {
				return usageError(cmd, "name a shell: bash, zsh, fish or powershell")
			}
		}
	}
}
