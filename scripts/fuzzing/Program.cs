using Coterie.Fuzzing;
using SharpFuzz;

switch (args)
{
    case ["seeds", var folder]:
        Seeds.Write(folder);
        break;
    case ["replay", var path]:
        Target.Read(File.ReadAllBytes(path));
        break;
    default:
        Fuzzer.OutOfProcess.Run(input =>
        {
            MemoryStream copy = new();
            input.CopyTo(copy);
            Target.Read(copy.ToArray());
        });
        break;
}
