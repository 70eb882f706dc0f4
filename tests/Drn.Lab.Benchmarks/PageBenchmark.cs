using System.Diagnostics;
using System.Text.Json;
using Drn.Lab.Benchmarks.Experiments;

namespace Drn.Lab.Benchmarks;

/// <summary>What an open page costs a run, how soon a long run opens, and how soon the help answers.</summary>
internal static class PageBenchmark
{
    private const int Pairs = 5;

    public static void Run(string[] args)
    {
        using var scratch = new Scratch();
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        double Speed(bool watched)
        {
            using Process train = scratch.Start($"train --data xor --epochs 1500{(watched ? " --serve --urls http://127.0.0.1:0" : "")}");
            Task<string> output = train.StandardOutput.ReadToEndAsync();
            for (string? url = watched ? train.StandardError.ReadLine()?.Split(' ')[^1] : null; !train.WaitForExit(1000) && url is not null;)
            {
                // As the page does. The last request may find the server gone.
                Task.WaitAny(client.GetStringAsync($"{url}view"));
            }

            return JsonDocument.Parse(output.Result).RootElement.Number("samplesPerSecond");
        }

        double[] costs = [.. Enumerable.Range(0, Pairs).Select(_ => 1 - (Speed(watched: true) / Speed(watched: false))).Order()];
        Console.WriteLine($"an open page costs a simulated run {costs[Pairs / 2]:P1} (median of {Pairs} pairs, from {costs[0]:P1} to {costs[^1]:P1})");

        scratch.Run("train --data xor --test-fraction 0.92 --epochs 100000");
        using Process server = scratch.Start("serve --urls http://127.0.0.1:0");
        string address = JsonDocument.Parse(server.StandardOutput.ReadLine() ?? "").RootElement.Text("url");
        double Seconds(Action work)
        {
            long started = Stopwatch.GetTimestamp();
            work();
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        }

        Console.WriteLine($"a run of 100,000 steps, each an epoch, opens in {Seconds(() => client.GetStringAsync($"{address}view").Wait()):F2} s on a new server, and {Seconds(() => client.GetStringAsync($"{address}view").Wait()):F2} s after that");
        server.Kill();
        Console.WriteLine($"--help answers in {Enumerable.Range(0, 9).Select(_ => Seconds(() => scratch.Start("--help").StandardOutput.ReadToEnd())).Order().ElementAt(4):F2} s (median of 9)");
    }
}
