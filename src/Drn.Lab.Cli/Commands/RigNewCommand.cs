using System.CommandLine;
using Drn.Lab.Cli.Hosting;
using Drn.Lab.Common.Files;
using Drn.Lab.Common.Text;
using Drn.Lab.Rigs.Checking;
using Drn.Lab.Rigs.Description;
using Drn.Lab.Rigs.Files;
using Drn.Lab.Rigs.Generation;

namespace Drn.Lab.Cli.Commands;

internal sealed class RigNewCommand : ToolCommand
{
    private readonly Option<int?> _inputs, _outputs;
    private readonly Option<int[]?> _hidden;
    private readonly Option<string> _out;
    private readonly Option<bool> _force;

    public RigNewCommand()
        : base("new", "Generate a layered rig that passes every check")
    {
        _inputs = With(Flag.Integer("--inputs", "Features; each gets two input nodes", 1).Required());
        _hidden = With(Flag.Integers("--hidden", "Nodes in each hidden layer; 0 for no hidden layer", 0, int.MaxValue).Required());
        _outputs = With(Flag.Integer("--outputs", "One for each class; one is enough for two classes, or for regression", 1).Required());
        _out = With(Flag.Text("--out", "FILE", "The rig file to write").Required());
        _force = With(Flag.Switch("--force", "Replace the file if it exists"));
    }

    public override ExitCode Run(Session session)
    {
        string path = session.Flags.GetRequiredValue(_out), name = Path.GetFileNameWithoutExtension(path);
        int[] hidden = [.. (session.Get(_hidden) ?? []).Where(width => width > 0)];
        RigDescription rig = RigGenerator.Layered(RigReader.IsName(name) ? name : "rig", session.Get(_inputs) ?? 1, hidden, session.Get(_outputs) ?? 1);
        string text = CheckedRig.From(new RigFile(path, RigWriter.Write(rig))).File.Text;
        OutputFile.Write(path, text, overwrite: session.Get(_force) || OutputFile.Holds(path, text));

        int buffers = rig.Nodes.Count(node => node.Buffer is not null || node.Diode?.Buffer is not null);
        return session.Report(new { File = path, Edges = rig.Edges.Select(edge => edge.Name), Chips = rig.Chips.Count, Buffers = buffers, rig.Limits.LowestCode }, () =>
        [
            $"Wrote {path}: {rig.Summary}; {Printable.Count(rig.Edges.Count, "edge")} and {Printable.Count(rig.Chips.Count, "chip")}.",
            $"To stay within every rating it uses codes from {rig.Limits.LowestCode} up{(buffers > 0 ? $", and {Printable.Count(buffers, $"{BufferPart.PowerFollower.Name} buffer")}" : "")}.",
        ]);
    }
}
