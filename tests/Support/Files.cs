using System.IO.Compression;
using System.Text;

namespace Coterie.Tests.Support;

internal static class Files
{
    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    public static string Sample(string name) => Path.Combine(Root, "samples", name);

    /// <summary>A file of the data sets that lie beside the checkout. Without them the test skips, except in CI.</summary>
    public static string Shared(string path)
    {
        string folder = Environment.GetEnvironmentVariable("COTERIE_SHARED") ?? Path.Combine(Root, "..", "shared");
        bool isNeeded = Environment.GetEnvironmentVariable("CI") == "true"
            && Environment.GetEnvironmentVariable("COTERIE_SHARED_OPTIONAL") != "true";
        Assert.SkipWhen(!Directory.Exists(folder) && !isNeeded, "There is no shared/ beside the checkout.");
        return Path.GetFullPath(Path.Combine(folder, path));
    }

    /// <summary>A public graph: from the samples if it is one of them, and otherwise from the data sets.</summary>
    public static string Public(string name) => File.Exists(Sample(name)) ? Sample(name) : Shared("data/graphs/" + name);

    public static IEnumerable<string[]> SharedTable(string path) => File.ReadLines(Shared(path)).Skip(1).Select(line => line.Split('\t'));

    public static MemoryStream Stream(string text) => new(Encoding.UTF8.GetBytes(text));

    public static byte[] Gzip(byte[] bytes)
    {
        MemoryStream packed = new();
        using (GZipStream gzip = new(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Coterie.slnx")) ? folder.FullName : FindRoot(folder.Parent!);
}

internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("coterie-test-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}

internal static class Eventually
{
    /// <summary>For what happens in the background and announces nothing.</summary>
    public static async Task HoldsAsync(Func<Task<bool>> condition, string what)
    {
        using PeriodicTimer timer = new(TimeSpan.FromMilliseconds(20));
        for (long end = Environment.TickCount64 + 90_000; !await condition(); await timer.WaitForNextTickAsync())
        {
            Assert.True(Environment.TickCount64 < end, $"Gave up waiting until {what}.");
        }
    }

    public static Task HoldsAsync(Func<bool> condition, string what) => HoldsAsync(() => Task.FromResult(condition()), what);
}
