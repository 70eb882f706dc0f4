namespace Drn.Lab.Cli.Hosting;

internal enum ExitCode
{
    Done = 0,
    ProblemFound = 1,
    BadInput = 2,
    RigFault = 3,

    /// <summary>A bug in this tool (EX_SOFTWARE).</summary>
    Internal = 70,
    Interrupted = 130,
}
