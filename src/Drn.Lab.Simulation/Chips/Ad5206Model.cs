namespace Drn.Lab.Simulation.Chips;

internal sealed class Ad5206Model(RheostatPins pins) : SpiWordModel(bytes: 2, keepsFirst: false)
{
    private const int Channels = 6;

    public override void PowerOn()
    {
        for (int channel = 0; channel < Channels; channel++)
        {
            pins(channel, 128);
        }
    }

    protected override void Apply(int word)
    {
        if (((word >> 8) & 7) is var channel and < Channels)
        {
            pins(channel, word & 0xFF);
        }
    }
}
