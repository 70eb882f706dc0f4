using Drn.Lab.Rigs.Description;
using Drn.Lab.Simulation.Analog;

namespace Drn.Lab.Simulation.Chips;

/// <summary>The model for each part on the bus. Models share no code with drivers, so that they cannot share a mistake that way.</summary>
internal static class ChipModels
{
    public static IChipModel Create(ChipEntry chip, AnalogWiring wiring, double supplyVolts) => chip.Part.Name switch
    {
        "MCP4251" => new Mcp4251Model(new Mcp4xxxRegisters(chip.Channels, wiring.Rheostats(chip))),
        "MCP4922" => new Mcp4922Model(wiring.Outputs(chip), supplyVolts),
        "MCP3208" => new Mcp3208Model(wiring.Inputs(chip), supplyVolts),
        _ => throw new NotSupportedException($"The simulated bench has no model of the {chip.Part.Name}."),
    };
}
