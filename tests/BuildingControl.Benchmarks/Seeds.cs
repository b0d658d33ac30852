using System.Collections.Concurrent;
using BuildingControl.Testing.ProvingGround;

namespace BuildingControl.Benchmarks;

/// <summary>The houses of the proving ground that a study runs.</summary>
internal sealed record Seeds(int First, int Count)
{
    public T[] Run<T>(Func<int, T> ofSeed, int days = Trial.UsualDays)
    {
        var results = new T[Count];
        var oneByOne = Partitioner.Create(Enumerable.Range(0, Count), EnumerablePartitionerOptions.NoBuffering);
        var onEachCore = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.ForEach(oneByOne, onEachCore, i => results[i] = ofSeed(First + i));
        Console.WriteLine($"Seeds {First} to {First + Count - 1}, {days} days each\n");
        return results;
    }
}
