using System.Text;

namespace Drn.Lab.Circuits.Spice;

/// <summary>Writes a circuit as a SPICE netlist. Names are reduced to letters, digits and underscores, so none can act as a command.</summary>
internal sealed class SpiceWriter(Circuit circuit)
{
    /// <summary>Each node's name in the netlist.</summary>
    public IReadOnlyList<string> NodeNames { get; } = UniqueNames(circuit.NodeNames);

    /// <param name="closingLines">The analysis to run; an operating point by default.</param>
    public string Write(string title, string closingLines = ".op")
    {
        var text = new StringBuilder($"* {string.Concat(title.Select(letter => char.IsLetterOrDigit(letter) || ",.:-()".Contains(letter) ? letter : ' '))}\n");
        List<string> names = UniqueNames(circuit.Elements.Select(element => element.Name));
        foreach ((Element element, string name) in circuit.Elements.Zip(names))
        {
            string card = $"{name} {NodeNames[element.From]} {NodeNames[element.To]}";
            string line = element switch
            {
                Resistor { Siemens: 0 } => $"* R{card} is open",
                Resistor resistor => $"R{card} {1 / resistor.Siemens:G12}",
                VoltageSource source => $"V{card} DC {source.Volts:G12}",
                CurrentSource source => $"I{card} DC {source.Amps:G12}",
                Diode { Model: var model } => $"D{card} m{name}\n.model m{name} D(IS={model.SaturationAmps:G12} N={model.Emission:G12} RS={model.SeriesOhms:G12})",
                _ => throw new NotSupportedException(element.GetType().Name),
            };
            text.Append(line).Append('\n');
        }

        // SPICE's default tolerances allow errors of a millivolt.
        return text.Append(".options reltol=1e-7 vntol=1e-9\n").Append(closingLines).Append("\n.end\n").ToString();
    }

    private static List<string> UniqueNames(IEnumerable<string> names)
    {
        HashSet<string> taken = ["gnd"];
        return [.. names.Select(name =>
        {
            string plain = string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : '_'));
            string unique = plain;
            for (int copy = 2; !taken.Add(unique); copy++)
            {
                unique = $"{plain}_{copy}";
            }

            return unique;
        })];
    }
}
