using System.CommandLine;
using Drn.Lab.Cli.Hosting;

namespace Drn.Lab.Cli.Benches;

/// <summary>The flags of every command that drives a rig.</summary>
internal sealed class BenchFlags
{
    public BenchFlags(Command command, string defaultRig, string defaultBoard = "0")
    {
        command.Add(Rig = RigOption(defaultRig));
        command.Add(Board = Flag.Integer("--board", $"Which simulated board was manufactured; each has its own flaws [default: {defaultBoard}]", 0));
    }

    public Option<string> Rig { get; }

    public Option<int?> Board { get; }

    public static Option<string> RigOption(string defaultRig) => Flag.Text("--rig", "NAME|FILE", $"A built-in rig or a rig file [default: {defaultRig}]");
}
