namespace Drn.Lab.Devices.Buses;

/// <summary>The way to a rig's chips. Work comes in batches, so that a slow link costs few round trips.</summary>
internal interface IBus : IDisposable
{
    /// <summary>Runs the operations in order, and fills in their replies.</summary>
    /// <exception cref="BusRestartedException">The bus works again, but some unknown part of the batch ran.</exception>
    void Execute(BusBatch batch);

    /// <summary>Gives a bus with a watchdog the writes that make the rig safe from any state, most urgent first.</summary>
    void SetSafeState(BusBatch script);
}
