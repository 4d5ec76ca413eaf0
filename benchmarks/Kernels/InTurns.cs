using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using BenchmarkDotNet.Attributes;

namespace Coterie.Benchmarks.Kernels;

/// <summary>
/// Runs the same benchmarks from several builds of this project in turns. BenchmarkDotNet runs one after the other,
/// and on a shared machine the speed drifts by more in that time than most tricks gain.
/// </summary>
internal static class InTurns
{
    private const int Turns = 5;

    /// <summary>Prints each benchmark's median time in the first build, and the median ratio of each other build to that.</summary>
    /// <param name="pattern">A regular expression for names such as "LevelBenchmarks.Refinement.Hubs".</param>
    /// <param name="folders">One for each build.</param>
    public static void Compare(string pattern, string[] folders)
    {
        Assembly[] builds = Array.ConvertAll(folders, Load);
        Console.WriteLine($"| Benchmark | {string.Join(" | ", folders.Select(Path.GetFileName))} |");
        var chosen =
            from type in builds[0].GetExportedTypes()
            from shape in Enum.GetValues<GraphShape>()
            from method in type.GetMethods()
            where method.IsDefined(typeof(BenchmarkAttribute)) && Regex.IsMatch($"{type.Name}.{method.Name}.{shape}", pattern)
            group method.Name by (Type: type.FullName!, Shape: shape);
        foreach (var methods in chosen)
        {
            object[] instances = Array.ConvertAll(builds, build => SetUp(build.GetType(methods.Key.Type)!, methods.Key.Shape));
            foreach (string method in methods)
            {
                Console.WriteLine($"| {method}, {methods.Key.Shape} | {Measure(instances, method)} |");
            }
        }
    }

    private static Assembly Load(string folder)
    {
        string file = Path.Combine(Path.GetFullPath(folder), Path.GetFileName(typeof(InTurns).Assembly.Location));
        return new AssemblyLoadContext(folder).LoadFromAssemblyPath(file);
    }

    private static object SetUp(Type type, GraphShape shape)
    {
        object instance = Activator.CreateInstance(type)!;
        type.GetProperty(nameof(KernelBenchmarks.Shape))!.SetValue(instance, (int)shape);
        type.GetMethod(nameof(KernelBenchmarks.SetUp))!.Invoke(instance, null);
        return instance;
    }

    private static string Measure(object[] instances, string method)
    {
        // The first turn only warms up.
        double[][] turns = [.. Enumerable.Range(0, 1 + Turns).Select(_ => Array.ConvertAll(instances, Time))];
        turns = turns[1..];
        IEnumerable<string> ratios = Enumerable.Range(1, instances.Length - 1)
            .Select(build => $"{Median(turns.Select(times => times[build] / times[0])):0.00}");
        return string.Join(" | ", ratios.Prepend($"{Median(turns.Select(times => times[0])):0} ms"));

        double Time(object instance)
        {
            long start = Stopwatch.GetTimestamp();
            instance.GetType().GetMethod(method)!.Invoke(instance, null);
            return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Turns / 2);
}
