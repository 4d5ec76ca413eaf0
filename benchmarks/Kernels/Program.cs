using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Coterie.Benchmarks.Kernels;

if (args is ["--in-turns", string pattern, .. string[] builds])
{
    InTurns.Compare(pattern, builds);
    return;
}

// One run takes tens to hundreds of milliseconds, so an iteration needs only one.
Job job = Job.ShortRun.WithWarmupCount(1).WithIterationCount(5).RunOncePerIteration().WithToolchain(InProcessEmitToolchain.Instance);
IConfig config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).WithArtifactsPath("artifacts/benchmarks/kernels");
BenchmarkSwitcher.FromAssembly(typeof(InTurns).Assembly).Run(args.Length == 0 ? ["--filter", "*"] : args, config);
