"""Code_Aster's recipes. It runs as a library: no launcher, no mesh check, no saved database."""

import os
from typing import Any

from code_aster.Utilities.rc import rc

rc.initialize = False

import stopwatch  # noqa: E402
from code_aster import CA  # noqa: E402
from code_aster.Cata.Syntax import _F  # noqa: E402

SOURCE, TARGET, OUTPUT = 20, 21, 80
FIRST_STEP = {"UNITE": SOURCE, "NUME_PT": 1, "NUME_ORDRE": 1, "NOM_CMP_IDEM": "OUI"}


def collocation(source: str, target: str, output: str) -> None:
    known, wanted = _meshes(source, target, output)
    field = CA.PROJ_CHAMP(METHODE="COLLOCATION", CHAM_GD=_nodal(known), MAILLAGE_1=known, MAILLAGE_2=wanted)
    _write(CHAM_GD=field, NOM_CHAM_MED="DEPL")


def steps(source: str, target: str, output: str) -> None:
    known, wanted = _meshes(source, target, output)
    history = CA.LIRE_RESU(
        TYPE_RESU="EVOL_ELAS",
        FORMAT="MED",
        UNITE=SOURCE,
        MAILLAGE=known,
        TOUT_ORDRE="OUI",
        FORMAT_MED=_F(NOM_CHAM="DEPL", NOM_CHAM_MED="DEPL"),
    )
    result = CA.PROJ_CHAMP(METHODE="COLLOCATION", RESULTAT=history, MAILLAGE_1=known, MAILLAGE_2=wanted)
    _write(RESULTAT=result, NOM_CHAM="DEPL", NOM_CHAM_MED="DEPL")


def cloud0(source: str, target: str, output: str) -> None:
    _cloud("NUAGE_DEG_0", *_meshes(source, target, output))


def cloud1(source: str, target: str, output: str) -> None:
    _cloud("NUAGE_DEG_1", *_meshes(source, target, output))


def gauss(source: str, target: str, output: str) -> None:
    meshes = _meshes(source, target, output)
    solid = _F(TOUT="OUI", PHENOMENE="MECANIQUE", MODELISATION="3D")
    known, wanted = (CA.AFFE_MODELE(MAILLAGE=mesh, AFFE=solid, VERI_JACOBIEN="NON") for mesh in meshes)
    stress = CA.LIRE_CHAMP(MAILLAGE=meshes[0], MODELE=known, TYPE_CHAM="ELGA_SIEF_R", NOM_MED="SIEF", **FIRST_STEP)
    field = CA.PROJ_CHAMP(METHODE="ECLA_PG", CHAM_GD=stress, MODELE_1=known, MODELE_2=wanted)
    _write(CHAM_GD=field, NOM_CHAM_MED="SIEF")


def _cloud(method: str, known: CA.Mesh, wanted: CA.Mesh) -> None:
    zero = _F(TOUT="OUI", NOM_CMP=("DX", "DY", "DZ"), VALE=(0.0, 0.0, 0.0))
    layout = CA.CREA_CHAMP(OPERATION="AFFE", TYPE_CHAM="NOEU_DEPL_R", MAILLAGE=wanted, AFFE=zero)
    field = CA.PROJ_CHAMP(
        METHODE=method, CHAM_GD=_nodal(known), CHAM_NO_REFE=layout, MAILLAGE_1=known, MAILLAGE_2=wanted
    )
    _write(CHAM_GD=field, NOM_CHAM_MED="DEPL")


def _meshes(source: str, target: str, output: str) -> list[CA.Mesh]:
    os.symlink(source, f"fort.{SOURCE}")
    os.symlink(target, f"fort.{TARGET}")
    CA.DEFI_FICHIER(UNITE=OUTPUT, FICHIER=os.path.relpath(output), TYPE="BINARY")
    return [CA.LIRE_MAILLAGE(FORMAT="MED", UNITE=unit, VERI_MAIL=_F(VERIF="NON")) for unit in (SOURCE, TARGET)]


def _nodal(mesh: CA.Mesh) -> CA.FieldOnNodesReal:
    return CA.LIRE_CHAMP(MAILLAGE=mesh, TYPE_CHAM="NOEU_DEPL_R", NOM_MED="DEPL", **FIRST_STEP)


def _write(**what: Any) -> None:
    CA.IMPR_RESU(FORMAT="MED", UNITE=OUTPUT, RESU=_F(**what))


CA.init("aster", "--memory", os.environ["BENCH_MEMORY_MB"], "--numthreads", str(os.cpu_count()), "--tpmax", "86400")
stopwatch.run(collocation, steps, cloud0, cloud1, gauss)
