using System.Text;
using Drn.Lab.Cli.Hosting;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var interrupts = new Interrupts();
interrupts.ListenForSignals();
return Application.Run(args, new Host(Console.Out, Console.Error, Environment.GetEnvironmentVariables(), TimeProvider.System, interrupts)
{
    ErrorIsTerminal = !Console.IsErrorRedirected,
});

/// <summary>Declared so that the web framework does not make it public.</summary>
internal static partial class Program;
