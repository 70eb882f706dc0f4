using Drn.Lab.Learning.Data;
using Drn.Lab.Learning.Training;

namespace Drn.Lab;

/// <summary>How to train. Whatever is left out has the command line's default.</summary>
public sealed record TrainingOptions
{
    /// <summary>Passes over the training rows; at least 1. By default, enough for 1,200 updates.</summary>
    public int? Epochs { get; init; }

    /// <summary>Decides the split, the first conductances and the order of rows.</summary>
    public int Seed { get; init; }

    /// <summary>The share of rows held out for testing, from 0 to 0.95.</summary>
    public double TestFraction { get; init; } = DataSplit.DefaultTestFraction;

    /// <summary>The first step, as a share of each conductance, from 0 to 1.</summary>
    public double LearningRate { get; init; } = TrainingSettings.DefaultLearningRate;

    /// <summary>The label column's name, or its number from 1. By default, the last.</summary>
    public string? Label { get; init; }

    /// <summary>Your own rule. By default, centred equilibrium propagation.</summary>
    public ILearningRule? Rule { get; init; }

    /// <summary>Called after each epoch with its number and its mean loss.</summary>
    public Action<int, double>? AfterEpoch { get; init; }
}
