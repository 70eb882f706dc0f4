using Drn.Lab.Common;
using Drn.Lab.Common.Text;
using Drn.Lab.Learning.Data;

namespace Drn.Lab.Learning.Training;

/// <summary>Whether a data set can be trained on a network of some size.</summary>
internal static class DataFit
{
    private const int MostClasses = 100;

    /// <summary>Two classes fit one output or two.</summary>
    public static bool Fits(Dataset data, int features, int outputs) =>
        data.FeatureNames.Count == features && (outputs == OutputsNeeded(data) || outputs == data.Classes?.Count);

    public static int OutputsNeeded(Dataset data) => data.Classes is { Count: > 2 } classes ? classes.Count : 1;

    public static void RequireLearnable(Dataset data)
    {
        string label = InputException.Quote(data.LabelName);
        if (data.Targets.All(target => target == data.Targets[0]))
        {
            throw new InputException(data.Source, $"the label, {label}, is the same in every row, so there is nothing to learn.", "Name the label column with --label.");
        }

        if (data.Classes is { } classes && (classes.Count > MostClasses || (classes.Count > 2 && classes.Count == data.Rows.Length)))
        {
            throw new InputException(
                data.Source,
                $"the label, {label}, has {Printable.Count(classes.Count, "class")} in {Printable.Count(data.Rows.Length, "row")}. The limit is {MostClasses}, and fewer than the rows.",
                "Name the label column with --label, or pass --task regression.");
        }
    }
}
