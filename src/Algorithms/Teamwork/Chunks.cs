namespace Coterie.Algorithms.Teamwork;

/// <summary>A range of vertices, cut into enough pieces to keep all threads busy, each small enough to be cancelled soon.</summary>
internal readonly record struct Chunks(int First, int End, int Size)
{
    private const int PerThread = 32;
    private const int Smallest = 16;
    private const int Largest = 1 << 14;

    public int Count => (int)(((long)End - First + Size - 1) / Size);

    public (int First, int End) this[int chunk] => (First + (chunk * Size), (int)Math.Min(End, First + ((chunk + 1L) * Size)));

    public static Chunks Of(int first, int end, WorkerThreads threads) =>
        new(first, end, Math.Clamp((end - first) / (PerThread * threads.Count), Smallest, Largest));
}
