using System.CommandLine;
using Drn.Lab.Cli.Hosting;
using Drn.Lab.Runs;
using Drn.Lab.Simulation;

namespace Drn.Lab.Cli.Benches;

/// <summary>The flags that shape a simulated bench.</summary>
internal sealed class SimulationFlags
{
    private readonly Option<int?> _board;
    private readonly Option<bool> _noNoise = Flag.Switch("--no-noise", "Simulate no read noise and instant settling, so that readings do not depend on timing");

    public SimulationFlags(Command command, string defaultBoard)
    {
        _board = Flag.Integer("--board", $"Which simulated board was manufactured; each has its own flaws [default: {defaultBoard}]", 0);
        Array.ForEach(All, command.Add);
    }

    private Option[] All => [_board, _noNoise];

    public IEnumerable<string> Given(Session session) => All.Where(session.IsGiven).Select(option => option.Name);

    public BenchOptions Read(Session session, BenchOrigin? usual = null) => new(session.Get(_board) ?? usual?.Board ?? 0) { Noise = !session.Get(_noNoise) && usual?.Noiseless != true };
}
