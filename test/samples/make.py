"""Has NumPy itself write the npy and npz samples. make.ts runs this."""
import json

import numpy as np

with open("test/samples/analysis.json") as file:
    analysis = json.load(file)
data = np.array(analysis["data"]["values"])[1:-1]
response = np.array(analysis["migration"]["values"])[1:-1, 1:-1]

np.save("test/samples/response.npy", np.asfortranarray(response).astype(">i4"))
np.savez_compressed(
    "test/samples/analysis.npz",
    data=data,
    response=response.astype(float),
    generated=np.array(analysis["generated"]["values"])[1:-1],
    truth_edges=analysis["generated"]["edges"],
    reco_edges=analysis["data"]["edges"],
)
np.savez(
    "test/samples/types.npz",
    **{code: np.array([-2, 0, 100], code) for code in ["<i1", "<i2", ">i2", ">i4", "<i8", ">i8"]},
    **{code: np.array([2, 0, 200], code) for code in ["<u1", ">u2", "<u4", ">u8"]},
    **{code: np.array([-1.5, 0, 2**-16], code) for code in ["<f2", "<f4", ">f4", ">f8"]},
    bool=np.array([True, False]),
    scalar=np.float64(7),
    records=np.array([(0, 1, 5, "a"), (1, 3, 7, "b")], [("low", "f8"), ("high", "f4"), ("count", "i8"), ("tag", "U1")]),
    padded=np.arange(6).reshape(2, 1, 3),
    cube=np.zeros((2, 2, 2)),
    complex=np.array([1j]),
    text=np.array(["a"]),
    pickled=np.array([{}], object),
    empty=np.array([]),
)
