using System.Diagnostics;

namespace Drn.Lab.Tests.Support;

/// <summary><c>drnlab emulate</c> as a process of its own.</summary>
internal sealed class RunningEmulator : IDisposable
{
    public RunningEmulator(Home home, string flags)
    {
        Link = home.PathOf("tty");
        Process = home.Start($"emulate --link {Link} {flags}");
        Process.AwaitLog("Emulating");
    }

    public string Link { get; }

    public Process Process { get; }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}
