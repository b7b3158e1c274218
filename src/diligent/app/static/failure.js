// An error that names the notice to show for it.

/** @param {string} notice */
export const failure = (notice) => Object.assign(new Error(notice), { notice });
