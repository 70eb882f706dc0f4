using Drn.Lab.Common;
using Drn.Lab.Studies.Data;
using Drn.Lab.Studies.Engine;
using Drn.Lab.Studies.Recipes;

namespace Drn.Lab.Studies.Training;

/// <summary>How far training has got. With the network's state, it is all that a run needs to go on exactly as it would have.</summary>
/// <param name="Epoch">Epochs finished.</param>
/// <param name="Batch">Batches finished in the epoch under way.</param>
/// <param name="Mistakes">Made in those batches.</param>
/// <param name="Seconds">Spent on those batches.</param>
internal readonly record struct TrainingPosition(int Epoch, int Batch, int Mistakes, double Seconds);

/// <param name="TrainError">Counted while training: each image just before the step that learns from it.</param>
/// <param name="Seconds">Of training alone.</param>
internal sealed record StudyEpoch(int Epoch, double TrainError, double TestError, double Seconds);

/// <summary>Feeds an engine its batches. Everything random follows from the seed, the epoch and the batch's number.</summary>
internal sealed class StudyTrainer(IEngine engine, Recipe recipe, ImageSet train, ImageSet test, TimeProvider clock)
{
    private readonly ImageBatch[] _batches = [new(train, recipe.BatchSize), new(train, recipe.BatchSize)];
    private readonly int _batchesPerEpoch = (train.Count + recipe.BatchSize - 1) / recipe.BatchSize;

    public TrainingPosition Position { get; set; }

    public bool Finished => Position.Epoch >= recipe.Epochs;

    /// <summary>Trains to the end of the epoch under way and tests, or returns null once asked to stop.</summary>
    /// <param name="progress">Told the share of the whole run that is done, after each batch.</param>
    public StudyEpoch? RunEpoch(Action<double> progress, CancellationToken stop)
    {
        (int epoch, int batch, int mistakes, double seconds) = Position;
        long started = clock.GetTimestamp();
        var random = SeededRandom.For(recipe.Seed, $"study epoch {epoch}");
        int[] order = [.. Enumerable.Range(0, train.Count)];
        random.Shuffle(order.AsSpan());
        ulong seed = random.NextBits();
        ImageBatch? Batch(int number) => number < _batchesPerEpoch && !stop.IsCancellationRequested
            ? _batches[number % 2].Fill(Part(order, number), seed + (ulong)number, recipe.Mirror, recipe.Shift)
            : null;

        for (ImageBatch? current = Batch(batch), next; current is not null; current = next, batch++)
        {
            next = Batch(batch + 1);
            mistakes += engine.Train(current, next, recipe.RateFactor(epoch, batch, _batchesPerEpoch));
            progress((epoch + ((batch + 1.0) / _batchesPerEpoch)) / recipe.Epochs);
        }

        seconds += clock.GetElapsedTime(started).TotalSeconds;
        Position = new TrainingPosition(epoch, batch, mistakes, seconds);
        if (batch < _batchesPerEpoch || Test(_ => { }, stop) is not double testError)
        {
            return null;
        }

        Position = new TrainingPosition(epoch + 1, 0, 0, 0);
        return new StudyEpoch(epoch + 1, (double)mistakes / train.Count, testError, seconds);
    }

    /// <summary>The share of test images that the network has wrong, or null once asked to stop.</summary>
    /// <param name="inspect">Called with each batch's size while the engine holds its voltages.</param>
    public double? Test(Action<int> inspect, CancellationToken stop)
    {
        int[] order = [.. Enumerable.Range(0, test.Count)];
        var batch = new ImageBatch(test, recipe.BatchSize);
        ulong seed = SeededRandom.For(recipe.Seed, "study test").NextBits();
        int mistakes = 0;
        for (int number = 0; number * recipe.BatchSize < test.Count; number++)
        {
            if (stop.IsCancellationRequested)
            {
                return null;
            }

            mistakes += engine.Test(batch.Fill(Part(order, number), seed + (ulong)number));
            inspect(batch.Count);
        }

        return (double)mistakes / test.Count;
    }

    private ReadOnlySpan<int> Part(int[] order, int number) => order.AsSpan(number * recipe.BatchSize, Math.Min(recipe.BatchSize, order.Length - (number * recipe.BatchSize)));
}
