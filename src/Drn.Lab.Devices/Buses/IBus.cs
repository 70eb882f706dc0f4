namespace Drn.Lab.Devices.Buses;

/// <summary>The way to a rig's chips. Work comes in batches, so that a slow link costs few round trips.</summary>
internal interface IBus : IDisposable
{
    /// <summary>Runs the operations in order, and fills in their replies.</summary>
    void Execute(BusBatch batch);
}
