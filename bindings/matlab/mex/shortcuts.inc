/* The commonest calls, checked here and not by the interpreter, which would take fifty times as long.
 * [result, isDone, more] = sivf_mex(number, arguments...) leaves whatever is unusual, and every error or
 * warning, to the general route in +sivf. */

enum { BAR_K, INTEGRAL, PROFILE, FADDEEVA, ABSORPTION, CROSS_SECTION };

static int is_plain(const mxArray *array) {
  return (mxIsDouble(array) || mxIsSingle(array)) && !mxIsComplex(array) && !mxIsSparse(array);
}

/* Fills `values` if every array is one double, or one single where `may_be_single`. */
static int are_scalars(int count, const mxArray **arrays, int may_be_single, double *values) {
  for (int k = 0; k < count; k++) {
    if (!is_plain(arrays[k]) || mxGetNumberOfElements(arrays[k]) != 1) return 0;
    if (mxIsSingle(arrays[k]) && !may_be_single) return 0;
    values[k] = mxGetScalar(arrays[k]);
  }
  return 1;
}

static mxArray *like(const mxArray *array) {
  return mxCreateNumericArray(mxGetNumberOfDimensions(array), mxGetDimensions(array), mxGetClassID(array), mxREAL);
}

static void *pointer_in(const mxArray *array) {
  void *pointer = NULL;
  if (mxIsUint64(array) && !mxIsEmpty(array)) memcpy(&pointer, mxGetData(array), sizeof pointer);
  return pointer;
}

static int shape_shortcut(int which, mxArray **results, int count, const mxArray **given) {
  static const int COUNTS[] = {3, 2, 4, 2};
  const int is_single = mxIsSingle(given[0]);
  double p[3];
  if (count != COUNTS[which] || !is_plain(given[0]) || !are_scalars(count - 1, given + 1, is_single, p)) return 0;
  const int64_t n = (int64_t)mxGetNumberOfElements(given[0]);
  const void *x = mxGetData(given[0]);
  void *out = mxGetData(results[0] = like(given[0]));
  if (which == FADDEEVA) {
    void *im = mxGetData(results[1] = like(given[0]));
    return !(is_single ? sivf_faddeeva_array_f32(n, x, (float)p[0], out, im) : sivf_faddeeva_array(n, x, p[0], out, im));
  }
  if (is_single) return which == BAR_K && !sivf_bar_k_array_f32(n, x, (float)p[0], (float)p[1], out);
  if (which == BAR_K) return !sivf_bar_k_array(n, x, p[0], p[1], out);
  return !(which == INTEGRAL ? sivf_I_array(n, x, p[0], out) : sivf_profile_mean_array(n, x, p[0], p[1], p[2], out));
}

static int plan_shortcut(int which, mxArray **results, int count, const mxArray **given) {
  sivf_plan *plan = pointer_in(given[0]);
  double p[4];
  if (!plan || count != (which == ABSORPTION ? 5 : 6)) return 0;
  double *out = mxGetData(results[0] = mxCreateDoubleMatrix((mwSize)sivf_plan_bin_count(plan), 1, mxREAL));
  if (which == CROSS_SECTION) {
    if (!are_scalars(4, given + 2, 1, p) || !(p[0] >= 1 && p[0] <= 99) || p[0] != (int32_t)p[0]) return 0;
    return !sivf_cross_section(plan, pointer_in(given[1]), (int32_t)p[0], p[1], p[2], p[3], out) && !*sivf_last_warning();
  }
  const size_t n = mxGetNumberOfElements(given[1]);
  for (int k = 1; k < count; k++) {
    if (!is_plain(given[k]) || !mxIsDouble(given[k]) || mxGetNumberOfElements(given[k]) != n) return 0;
  }
  return !sivf_absorption(plan, (int64_t)n, mxGetData(given[1]), mxGetData(given[2]), mxGetData(given[3]),
                          mxGetData(given[4]), out) && !*sivf_last_warning();
}

static void take_shortcut(int which, int nlhs, mxArray *plhs[], int count, const mxArray **given) {
  mxArray *results[2] = {NULL, NULL};
  int is_done = 0;
  if (which >= BAR_K && which <= FADDEEVA) is_done = shape_shortcut(which, results, count, given);
  if (which == ABSORPTION || which == CROSS_SECTION) is_done = plan_shortcut(which, results, count, given);
  plhs[0] = results[0] ? results[0] : mxCreateDoubleMatrix(0, 0, mxREAL);
  plhs[1] = mxCreateLogicalScalar(is_done != 0);
  if (nlhs > 2) plhs[2] = results[1] ? results[1] : mxCreateDoubleMatrix(0, 0, mxREAL);
}
