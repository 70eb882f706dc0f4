namespace Drn.Lab.Simulation.Chips;

internal interface IChipModel
{
    /// <summary>Takes the state that the chip has when power comes.</summary>
    void PowerOn();
}

internal interface II2cChipModel : IChipModel
{
    /// <summary>The chip has been addressed, after a start or a repeated start.</summary>
    void Start();

    /// <returns>Whether it acknowledges.</returns>
    bool Write(byte received);

    byte Read();
}

internal interface ISpiChipModel : IChipModel
{
    /// <summary>What a chip that leaves the data line alone appears to send, since the line is pulled up.</summary>
    const byte Silent = 0xFF;

    /// <summary>True for modes 1 and 2, false for modes 0 and 3.</summary>
    bool SamplesOnFallingEdge => false;

    void Select();

    byte Exchange(byte received);

    void Deselect();
}
