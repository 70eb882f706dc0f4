using System.Runtime.InteropServices;
using Drn.Lab.Common;
using Drn.Lab.Devices.Link;

namespace Drn.Lab.Cli.Hosting;

/// <summary>
/// While a command holds something that must be put down gently, the first Ctrl-C, SIGTERM or hang-up asks it to
/// stop after its current step. A second signal, or one at any other time, makes the rig safe and exits at once.
/// </summary>
internal sealed class Interrupts : IDisposable
{
    private readonly CancellationTokenSource _requested = new();
    private readonly List<PosixSignalRegistration> _registrations = [];
    private volatile Action? _emergencyStop;

    public CancellationToken Token => _requested.Token;

    public void ListenForSignals()
    {
        foreach (PosixSignal signal in new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT })
        {
            _registrations.Add(PosixSignalRegistration.Create(signal, OnSignal));
        }
    }

    public void Request() => _requested.Cancel();

    /// <param name="emergencyStop">Null when there is nothing left to protect.</param>
    public void Protect(Action? emergencyStop) => _emergencyStop = emergencyStop;

    public void Dispose()
    {
        _registrations.ForEach(registration => registration.Dispose());
        _requested.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        context.Cancel = true;
        Action? emergencyStop = _emergencyStop;
        bool first = !_requested.IsCancellationRequested;
        Request();
        if (first && emergencyStop is not null)
        {
            return;
        }

        try
        {
            emergencyStop?.Invoke();
        }
        catch (Exception fault) when (fault is RigFaultException or OperationCanceledException)
        {
            Console.Error.WriteLine($"warning: The safe state could not be confirmed. {fault.Message}");
        }

        Environment.Exit((int)ExitCode.Interrupted);
    }
}
