using System.CommandLine;

namespace Drn.Lab.Cli.Hosting;

/// <summary>A command that runs in a session and ends in an exit code.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    public abstract ExitCode Run(Session session);

    /// <summary>Adds an option, and returns it for keeping.</summary>
    protected Option<T> With<T>(Option<T> option)
    {
        Add(option);
        return option;
    }

    protected Argument<string> WithArgument(string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        Add(argument);
        return argument;
    }
}
