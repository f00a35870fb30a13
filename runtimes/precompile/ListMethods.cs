// Lists the library's generic methods over double and float for the ReadyToRun compiler. By itself that takes only the
// type arguments that it sees in use, and does not look behind a virtual call.
// The list is a .mibc profile: an assembly whose method AssemblyDictionary names groups, each of which names methods.
// The arguments are the library, and where to write the list and the copy that is to be compiled.
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using SymNmf.Precompile;

const MethodAttributes Global = MethodAttributes.Public | MethodAttributes.Static;
const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic
    | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

Assembly library = Assembly.LoadFrom(args[0]);
Type vector = library.GetType("SymNmf.Runtime.IVector`2", throwOnError: true)!;
var profile = new PersistedAssemblyBuilder(new("Profile"), typeof(object).Assembly);
ModuleBuilder module = profile.DefineDynamicModule("Profile");
MethodBuilder group = module.DefineGlobalMethod("Group", Global, null, null);
ILGenerator list = group.GetILGenerator();
foreach (MethodInfo method in Methods(typeof(double)).Concat(Methods(typeof(float))))
{
    list.Emit(OpCodes.Ldtoken, method);
    list.Emit(OpCodes.Pop);
}

list.Emit(OpCodes.Ret);
ILGenerator groups = module.DefineGlobalMethod("AssemblyDictionary", Global, null, null).GetILGenerator();
groups.Emit(OpCodes.Ldstr, library.GetName().Name + ";");
groups.Emit(OpCodes.Ldtoken, group);
groups.Emit(OpCodes.Pop);
groups.Emit(OpCodes.Ret);
module.CreateGlobalFunctions();
profile.Save(args[1]);
File.WriteAllBytes(args[2], HotMethods.Release(library));

IEnumerable<MethodInfo> Methods(Type precision)
{
    // A part, such as a job or an update rule, is a struct. It may take a part itself, which needs a second round.
    Type[] types = [];
    for (int round = 0; round < 3; round++)
    {
        Type[] known = types;
        types = [.. library.GetTypes().SelectMany(type => type.IsGenericTypeDefinition
            ? Close(type.GetGenericArguments(), precision, known, type.MakeGenericType)
            : [type])];
    }

    return types
        .SelectMany(type => type.GetMethods(Declared))
        .SelectMany(method => method.IsGenericMethodDefinition
            ? Close(method.GetGenericArguments(), precision, types, method.MakeGenericMethod)
            : method.DeclaringType!.IsGenericType ? [method] : [])
        .Where(method => !method.IsAbstract && !method.DeclaringType!.IsSubclassOf(typeof(Delegate)));
}

// Every way to fill the parameters that meets their constraints. Reflection can tell that only by trying.
List<TClosed> Close<TClosed>(Type[] parameters, Type precision, Type[] types, Func<Type[], TClosed> make)
{
    IEnumerable<Type[]> choices = [[]];
    foreach (Type[] candidates in parameters.Select(parameter => Candidates(parameter, precision, types)))
        choices = [.. choices.SelectMany(_ => candidates, Type[] (chosen, next) => [.. chosen, next])];
    List<TClosed> closed = [];
    foreach (Type[] arguments in choices)
    {
        try
        {
            closed.Add(make(arguments));
        }
        catch (ArgumentException)
        {
            // These do not go together.
        }
    }

    return closed;
}

// Code over a vector type is left to the JIT, so that has no candidates.
Type[] Candidates(Type parameter, Type precision, Type[] types)
{
    // A host's unoptimised code calls the conversions of indices and offsets, which the library only inlines.
    if (parameter.DeclaringType?.Name == "BorrowedMemory`1")
        return [precision, typeof(int), typeof(long)];
    Type[] constraints = [.. parameter.GetGenericParameterConstraints().Select(Definition)];
    if (constraints.FirstOrDefault(constraint => constraint.Assembly == library) is not { } role)
        return parameter.Name == "T" || constraints.Contains(typeof(IFloatingPointIeee754<>)) ? [precision] : [];
    return [.. types.Where(type => type.IsValueType && Implements(type, role) && !Implements(type, vector))];
}

static bool Implements(Type type, Type role) => type.GetInterfaces().Any(known => Definition(known) == role);

static Type Definition(Type type) => type.IsGenericType ? type.GetGenericTypeDefinition() : type;
