using System.Runtime.InteropServices;

namespace Coterie.Algorithms.Collections;

/// <summary>Allocates the arrays that have an entry for each vertex or edge of a graph.</summary>
public static partial class LargeArrays
{
    private const int HugePage = 2 << 20;
    private const int SmallPage = 4 << 10;
    private const int AdviseHugePages = 14;

    /// <summary>
    /// An array that is not cleared. On Linux a large one asks for huge pages, which save most page faults and TLB misses.
    /// </summary>
    public static unsafe T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        long bytes = (long)length * sizeof(T);
        if (bytes >= HugePage && OperatingSystem.IsLinux())
        {
            fixed (T* start = array)
            {
                _ = Advise((nuint)start & ~(nuint)(SmallPage - 1), (nuint)bytes, AdviseHugePages);
            }
        }

        return array;
    }

    public static T[] Cleared<T>(int length)
        where T : unmanaged
    {
        T[] array = Uninitialized<T>(length);
        Array.Clear(array);
        return array;
    }

    /// <summary>As <see cref="Scratch.Reserve"/>, for large arrays that are read at random.</summary>
    public static void Reserve<T>(ref T[] array, int length)
        where T : unmanaged
    {
        if (array.Length < length)
        {
            T[] larger = Cleared<T>((int)Math.Min(2L * length, Array.MaxLength));
            array.CopyTo(larger, 0);
            array = larger;
        }
    }

    /// <summary>The array, which is replaced by a new one if it is too short. Its contents are arbitrary.</summary>
    public static T[] Reuse<T>(ref T[] array, int length)
        where T : unmanaged
    {
        if (array.Length < length)
        {
            array = Uninitialized<T>(length);
        }

        return array;
    }

    /// <summary>As <see cref="Reuse"/>, with the first so many items cleared.</summary>
    public static T[] ReuseCleared<T>(ref T[] array, int length)
        where T : unmanaged
    {
        Array.Clear(Reuse(ref array, length), 0, length);
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint start, nuint length, int advice);
}
