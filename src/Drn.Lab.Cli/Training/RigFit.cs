using Drn.Lab.Common;
using Drn.Lab.Common.Text;
using Drn.Lab.Learning.Data;
using Drn.Lab.Learning.Training;
using Drn.Lab.Rigs.Description;

namespace Drn.Lab.Cli.Training;

internal static class RigFit
{
    /// <summary>Refuses data that does not fit the rig, with the command that makes a rig that does.</summary>
    public static void Require(Dataset data, RigDescription rig)
    {
        int features = data.FeatureNames.Count;
        if (DataFit.Fits(data, rig.FeatureCount, rig.Outputs.Count))
        {
            return;
        }

        // With few features, any structure must come from the hidden nodes; with many, each one costs many edges.
        int outputs = DataFit.OutputsNeeded(data), hidden = Math.Max(features <= 3 ? 8 : 4, outputs + (outputs % 2));
        string label = data.Classes is null ? "a value to predict" : Printable.Count(data.Classes.Count, "class");
        throw new InputException(
            data.Source,
            $"it has {Printable.Count(features, "feature")} and {label} (in {InputException.Quote(data.LabelName)}), but rig {rig.Name} has {Printable.Count(rig.FeatureCount, "input")} and {Printable.Count(rig.Outputs.Count, "output")}.",
            $"Choose other columns with --label and --features, or pass --rig my-rig.json after making it with: drnlab rig new --inputs {features} --hidden {hidden} --outputs {outputs} --out my-rig.json");
    }
}
