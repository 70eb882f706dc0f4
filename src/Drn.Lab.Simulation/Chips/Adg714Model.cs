namespace Drn.Lab.Simulation.Chips;

internal sealed class Adg714Model(Action<byte> closed) : SpiWordModel(bytes: 1, keepsFirst: false)
{
    public override bool SamplesOnFallingEdge => true;

    public override void PowerOn() => closed(0);

    protected override void Apply(int word) => closed((byte)word);
}
