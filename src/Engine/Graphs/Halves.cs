namespace Coterie.Engine.Graphs;

/// <summary>
/// Shares a step of a large change between two threads. Changes to one graph go one at a time, and each step mostly waits for memory.
/// More threads would take too much from the searches.
/// </summary>
internal static class Halves
{
    private const int FewestItems = 2048;

    /// <summary>The outcomes of the work on consecutive ranges of so many items, in their order.</summary>
    /// <param name="maySplit">False if the work must stay on one thread.</param>
    public static async Task<T[]> RunAsync<T>(int items, bool maySplit, Func<Range, Task<T>> work) => items < FewestItems || !maySplit
        ? [await work(..)]
        : await Task.WhenAll(Task.Run(() => work(..(items / 2))), Task.Run(() => work((items / 2)..)));
}
