namespace Drn.Lab.Circuits;

/// <summary>A two-terminal part. Its wiring is fixed and its value may change between solves.</summary>
internal abstract class Element(string name, int from, int to)
{
    public string Name { get; } = name;

    public int From { get; } = from;

    public int To { get; } = to;
}

/// <summary>Held as a conductance, so that zero is an open circuit.</summary>
internal sealed class Resistor(string name, int from, int to, double siemens) : Element(name, from, to)
{
    public double Siemens { get; set; } = siemens;
}

/// <summary>Conducts from <see cref="Element.From"/> (the anode) to <see cref="Element.To"/>.</summary>
internal sealed class Diode(string name, int anode, int cathode, DiodeModel model) : Element(name, anode, cathode)
{
    public DiodeModel Model { get; set; } = model;
}

/// <summary>Holds <see cref="Element.From"/> at <see cref="Volts"/> above <see cref="Element.To"/>.</summary>
internal sealed class VoltageSource(string name, int plus, int minus, double volts) : Element(name, plus, minus)
{
    public double Volts { get; set; } = volts;
}

/// <summary>Draws its current out of <see cref="Element.From"/> and delivers it to <see cref="Element.To"/>, as in SPICE.</summary>
internal sealed class CurrentSource(string name, int from, int to, double amps) : Element(name, from, to)
{
    public double Amps { get; set; } = amps;
}
