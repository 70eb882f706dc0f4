namespace Drn.Lab.Circuits.Analysis;

/// <summary>
/// Finds which ideal diodes conduct, by block principal pivoting (Júdice and Pires). Every wrong diode is switched at
/// once while that makes progress; when it stalls, only the last wrong one is, which cannot cycle in a passive circuit.
/// Most circuits settle in a few guesses from all diodes open. The others start again from <see cref="InteriorPoint"/>.
/// </summary>
internal sealed class IdealDiodeSearch(Circuit circuit, CancellationToken cancellation)
{
    private const int BlockPatience = 3, ColdGuesses = 12, WarmGuesses = 2000;

    private readonly Element[] _diodes = [.. circuit.Elements.Where(Topology.IsDiode)];
    private int[] _wrong = [];
    private int _guesses;

    public OperatingPoint Run() => Search(new bool[_diodes.Length], ColdGuesses)
        ?? Search(InteriorPoint.Guess(circuit, _diodes, cancellation), WarmGuesses)
        ?? throw new CircuitException($"No state of the ideal diodes fits; {CircuitException.List(_wrong.Select(diode => _diodes[diode].Name))} kept switching. Look for positive feedback or a negative resistance.");

    private OperatingPoint? Search(bool[] conducting, int guessLimit)
    {
        for (int guess = 0, fewestWrong = int.MaxValue, stalls = 0; guess < guessLimit; guess++)
        {
            var state = new DiodeState(circuit, _diodes, conducting, cancellation);
            _guesses++;

            // A diode on the edge of conducting can look wrong either way through rounding, so the margin widens as guesses go by.
            _wrong = [.. Enumerable.Range(0, _diodes.Length).Where(diode => state.IsWrong(_diodes[diode], conducting[diode], 1 + guess))];
            if (_wrong.Length == 0)
            {
                state.RefuseRunaway();
                return new OperatingPoint(state.Equations.Values[..circuit.NodeNames.Count], [.. circuit.Elements.Select(part => state.Equations.Amps(part))], _guesses);
            }

            (fewestWrong, stalls) = _wrong.Length < fewestWrong ? (_wrong.Length, 0) : (fewestWrong, stalls + 1);
            foreach (int diode in stalls > BlockPatience ? _wrong[^1..] : _wrong)
            {
                conducting[diode] = !conducting[diode];
            }
        }

        return null;
    }
}
