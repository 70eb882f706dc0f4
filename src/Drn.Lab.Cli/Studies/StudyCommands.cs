using System.CommandLine;

namespace Drn.Lab.Cli.Studies;

/// <summary>The commands that train ideal networks.</summary>
internal static class StudyCommands
{
    public static IEnumerable<Command> All() => [new StudyCommand(), new SweepCommand()];
}
