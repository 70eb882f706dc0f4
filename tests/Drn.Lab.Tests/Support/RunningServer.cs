using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Drn.Lab.Tests.Support;

/// <summary><c>drnlab serve</c> as a process of its own, on a port of this computer.</summary>
internal sealed class RunningServer : IDisposable
{
    private readonly Process _process;

    public RunningServer(Home home, string flags = "--urls http://127.0.0.1:0")
    {
        _process = home.Start($"serve --json {flags}");
        Url = new Uri((string)JsonNode.Parse(_process.StandardOutput.ReadLine())["url"]);
    }

    public Uri Url { get; }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
