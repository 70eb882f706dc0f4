using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace Drn.Lab.Tests;

public class ArchitectureTests
{
    [Theory]
    [InlineData("Common")]
    [InlineData("Circuits")]
    [InlineData("Devices", "Common")]
    [InlineData("Learning", "Common")]
    [InlineData("Runs", "Common", "Learning")]
    [InlineData("Networks", "Common", "Circuits", "Learning")]
    [InlineData("Rigs", "Common", "Circuits", "Devices", "Learning")]
    [InlineData("Simulation", "Common", "Circuits", "Devices", "Learning", "Rigs")]
    public void A_project_can_reach_only_the_layers_below_it(string project, params string[] allowed)
    {
        IEnumerable<string> compiled = Assembly.Load($"Drn.Lab.{project}").GetReferencedAssemblies().Select(name => name.Name).Where(name => name.StartsWith("Drn.Lab.", StringComparison.Ordinal));
        Assert.Empty(compiled.Concat(Reachable($"Drn.Lab.{project}")).Except(allowed.Select(name => $"Drn.Lab.{name}")));
    }

    [Fact]
    public void The_command_line_never_names_the_simulators_hidden_values()
    {
        string[] used = TypesUsedBy("drnlab");
        Assert.Contains("SimulatedBench", used);
        Assert.Empty(used.Intersect(["BoardTruth", "TrueRheostat", "AnalogBoard"]));
    }

    [Fact]
    public void The_command_line_reaches_chips_only_through_the_guarded_rig()
    {
        string[] used = TypesUsedBy("drnlab");
        Assert.Contains("GuardedRig", used);
        Assert.Empty(used.Intersect(["RigDrivers", "ProbeSequencer", "Potentiometer", "Dac", "Adc", "BusBatch"]));
    }

    private static IEnumerable<string> Reachable(string project) => XDocument.Load(Repository.PathOf($"src/{project}/{project}.csproj"))
        .Descendants("ProjectReference")
        .Select(reference => Path.GetFileNameWithoutExtension((string)reference.Attribute("Include")))
        .SelectMany(name => Reachable(name).Append(name));

    private static string[] TypesUsedBy(string assembly)
    {
        using var image = new PEReader(File.OpenRead(Assembly.Load(assembly).Location));
        MetadataReader metadata = image.GetMetadataReader();
        return [.. metadata.TypeReferences.Select(handle => metadata.GetString(metadata.GetTypeReference(handle).Name))];
    }
}
