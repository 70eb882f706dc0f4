using System.CommandLine;

namespace Drn.Lab.Cli.Circuits;

/// <summary>The commands that solve, compile and export circuits.</summary>
internal static class CircuitCommands
{
    public static IEnumerable<Command> All() => [new SolveCommand(), new CompileCommand(), new ApproximateCommand(), new ExportCommand()];
}
